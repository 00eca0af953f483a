fanfold: 1
files:
  F: {csv: "A\n1"}
transactions: [{name: X, file: F}]
