"""Tables, default conventions and the report's schema, as files beside this one."""
