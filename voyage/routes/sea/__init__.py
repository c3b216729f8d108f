"""The way by sea: the chart, the lanes, canals and straits, and the track pulled taut."""
