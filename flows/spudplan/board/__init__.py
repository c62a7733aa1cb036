"""The planning board: a web page on which to see, edit and adopt a plan. It needs no Prefect."""
