# Whom to vaccinate first, and how long to wait between doses:
#   vaxsim run examples/two-dose-campaign.yaml
#   vaxsim optimize examples/two-dose-campaign.yaml --minimize deaths
model: rollout
title: A two-dose campaign with a limited supply
# For a real population: groups: { location: Italy, bands: [0, 20, 30, 40, 50, 60, 70, 80] }
set:
  r0: 1.8
  contact_reduction: { steps: { 0: 30%, 120: 10% } }

vaccines:
  made-up:
    doses:
      - { efficacy: { infection: 60%, death: 50% }, days_to_protect: 14 }
      - { efficacy: { infection: 90%, death: 70% }, days_to_protect: 7, gap_days: 28 }

campaign:
  doses_per_day: 0.4%
  supply: 60%
  uptake: 80%

scenarios:
  no-vaccine: { campaign: { doses_per_day: 0 } }
  over-60s-first: { campaign: { priority: [60+, 20-59] } }
  workers-first: { campaign: { priority: [20-59] } }
