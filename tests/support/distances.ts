export const sourceOf = (rows) => ({
  rowCount: rows.length,
  count: rows[0].length,
  read: (column, into) => into.set(rows.map((row) => row[column])),
})

const sum = (values) => values.reduce((total, value) => total + value, 0)
const gaps = (a, b) => a.map((value, column) => Math.abs(value - b[column]))
const dot = (a, b) => sum(a.map((value, column) => value * b[column]))
export const plainDistances = {
  euclidean: (a, b) => Math.sqrt(sum(gaps(a, b).map((gap) => gap * gap))),
  manhattan: (a, b) => sum(gaps(a, b)),
  chebyshev: (a, b) => Math.max(...gaps(a, b)),
  minkowski: (a, b, p) => sum(gaps(a, b).map((gap) => gap ** p)) ** (1 / p),
  cosine: (a, b) => 1 - dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)),
}
