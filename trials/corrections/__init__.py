"""What wind, waves, water and current did to each run."""
