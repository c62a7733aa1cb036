# One campaign's deployments for a process work pool. Change the paths and the time zone, then:
#   prefect deploy --all --prefect-file deploy/prefect.yaml
name: spudplan

# The flows come from the installed package, so there is no code to fetch.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: /srv/spudplan

deployments:
  - name: north-field
    entrypoint: spudplan.orchestration.deployed.replan
    work_pool:
      name: spudplan
    schedules:
      - slug: nightly
        cron: "0 2 * * *"
        timezone: Europe/Oslo
    parameters:
      campaign: /srv/spudplan/north-field
      out: /srv/spudplan/runs/north-field

  - name: north-field
    entrypoint: spudplan.orchestration.deployed.adopt
    work_pool:
      name: spudplan
    parameters:
      out: /srv/spudplan/runs/north-field

  - name: north-field
    entrypoint: spudplan.orchestration.deployed.scenarios
    work_pool:
      name: spudplan
    parameters:
      campaign: /srv/spudplan/north-field
      out: /srv/spudplan/runs/north-field
