"""Files of other tools: CAAL projects, Workbench scripts and Aldebaran graphs."""
