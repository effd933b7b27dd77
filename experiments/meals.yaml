title: "Grubhub's meal deliveries"
note: >-
  Over all 240 days Reyes et al. published 32.74 minutes, with 0.25% of the orders left. Under the
  rules as stated at least 0.376% must be left, so only their 16 days are compared one by one.
columns:
  - algo=sisr
  - algo=insertion
