// Apart from notebooks.ts, so that the browser tests can use it without loading the engine.
export const penguinCells = [
  { id: 'data', op: 'Sample', params: { name: 'penguins' } },
  { id: 'split', op: 'Split', inputs: { table: 'data' }, params: { testSize: 0.25 } },
  {
    id: 'tree',
    op: 'DecisionTreeClassifier',
    inputs: { table: 'split.train' },
    target: 'species',
    params: { maxDepth: 3 },
  },
  { id: 'score', op: 'Evaluate', inputs: { model: 'tree', table: 'split.test' } },
]

export function withCell(cells, id, changes) {
  return cells.map((cell) => (cell.id === id ? { ...cell, ...changes } : cell))
}
