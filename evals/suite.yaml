# Questions on the documents in examples/. It needs no language model, and uses one if one is configured.
#   kb ingest examples && kb eval run evals/suite.yaml
name: examples
dataset: cases.jsonl

metrics: [retrieval, text, correctness, faithfulness, contextPrecision, contextRecall]
k: 3

# For every case that has an answer.
assert:
  cites: true
  length: 1500

gates:
  passRate: 80%
  wrongRate: 5%
  p95Ms: 30000
  metrics:
    mrr: 0.9
  noRegression: previous
