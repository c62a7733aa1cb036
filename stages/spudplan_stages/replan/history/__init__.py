"""What has happened: the progress table checked, completed and given its times."""
