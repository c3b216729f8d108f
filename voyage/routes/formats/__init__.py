"""Route files: tables, GeoJSON and the XML that chart systems export, alone or in archives."""
