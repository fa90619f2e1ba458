"""Where reading, analysis and the report meet the user: `make_report`, the form, the working folder and the servers."""
