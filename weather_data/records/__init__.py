"""Reading weather records. The quirks of each provider stop here."""
