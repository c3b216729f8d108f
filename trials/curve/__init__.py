"""The calm-water curve of a trial, its interval and the verdict."""
