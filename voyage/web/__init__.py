"""The page that `voyage serve` opens. It only reads fields, calls a job and shows a view."""
