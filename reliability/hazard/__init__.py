"""What a storm does at a site: its track, wind and waves, and the surveys that follow."""
