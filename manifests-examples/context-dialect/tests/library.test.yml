version: 1
tests:
  - name: a reader without a loan period gets the default
    steps:
      - { get: receipt, value: "Ines, please return your books to Old Mill within 21 days" }

  - name: the card number comes from the request
    given:
      memory: { card_number: 1043 }
    steps:
      - { get: reader.loan_days, value: 42 }
      - stores: { kvs: { "reader:1043": { name: Ravi, branch_id: 1, loan_days: 42 } } }
