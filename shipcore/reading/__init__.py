"""Tables, workbooks, TOML, dates, numbers and atomic writing. Nothing here knows of ships."""
