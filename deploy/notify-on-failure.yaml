# Put in the id of a notification block (`prefect block ls`), then:
#   prefect automation create --from-file deploy/notify-on-failure.yaml
name: A replan failed
trigger:
  type: event
  posture: Reactive
  expect: [prefect.flow-run.Failed, prefect.flow-run.Crashed]
  match_related:
    prefect.resource.role: flow
    prefect.resource.name: replan
  threshold: 1
actions:
  - type: send-notification
    block_document_id: 00000000-0000-0000-0000-000000000000
    subject: "spudplan: {{ flow_run.name }} failed"
    body: |
      {{ flow_run.state.message }}

      {{ flow_run | ui_url }}
