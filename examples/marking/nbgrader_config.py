"""nbgrader's settings for the course in this folder."""

# nbgrader defines get_config when it runs this file.
c = globals()["get_config"]()

c.CourseDirectory.course_id = "epidemics"

# A cell that takes longer than this many seconds is stopped, and earns no marks.
c.Execute.timeout = 60
