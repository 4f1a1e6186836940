// Trees over columns and labels that are hard to quote, with rows that test every way down.
import { Random } from '../../src/core/random.ts'
import { fit, tableFrom } from '../../src/index.ts'

export const AMOUNT = 'say "hi" \\N\\'
export const KIND = "種類's"
export const LEVELS = [
  "it's",
  'back\\slash\\',
  '"quoted"',
  'Ελλάδα',
  '</script>&amp;',
  'two\nlines',
  '[{$#_%~^}]',
  'missing',
]
export const CLASSES = ["'); DROP TABLE data; --", '猫', '\\"']
const DAY = 86_400_000

function rowsOf(count, seed, levels) {
  const random = new Random(seed)
  const orMissing = (value) => (random.uniform() < 0.12 ? null : value)
  return Array.from({ length: count }, () => {
    const [amount, level, days] = [random.below(200) / 10 - 5, random.below(levels.length), random.below(60)]
    const [given, other] = [orMissing(amount), random.normal()]
    const score =
      (given === null ? 2 : Number(amount > 3)) + (level % 3) + Number(days > 20) + Number(other > 0.8)
    return Object.fromEntries([
      [AMOUNT, given],
      [KIND, orMissing(levels[level])],
      ['__proto__', other],
      ['when', orMissing(new Date(Date.UTC(2024, 0, 1) + (days * DAY) / 2))],
      ['label', CLASSES[score % 3]],
      ['score', score + other / 3],
    ])
  })
}

const features = [AMOUNT, KIND, '__proto__', 'when']
const training = rowsOf(300, 1, LEVELS)
// Training amounts are tenths, so twentieths lie on the thresholds.
const onEdges = rowsOf(400, 3, LEVELS).map((row, index) => ({ ...row, [AMOUNT]: index / 20 - 5 }))
export const rows = [...training, ...rowsOf(600, 2, [...LEVELS, 'never seen']), ...onEdges]

export const preparations = [
  {},
  { scale: 'standard', encode: 'onehot' },
  { scale: 'robust', encode: 'ordinal', impute: 'median' },
  { scale: 'minmax', impute: 'constant', addIndicator: true, encode: 'onehot', drop: 'first' },
  { impute: 'most_frequent', addIndicator: true, maxCategories: 5 },
]

export const treeCases = preparations.flatMap((prepare) => [
  { algorithm: 'DecisionTreeClassifier', target: 'label', prepare },
  { algorithm: 'DecisionTreeRegressor', target: 'score', prepare },
])

export async function awkwardTree({ algorithm, target, prepare }, params = {}) {
  const model = await fit(algorithm, tableFrom(training), { target, features, prepare, params })
  return { model, predictions: Array.from((await model.predict(tableFrom(rows))).values('prediction')) }
}

/** Each split takes one row off the end, so the tree is nearly as deep as it has rows. */
export async function deepTree() {
  const x = Array.from({ length: 400 }, (_, row) => row)
  const table = tableFrom({ x, y: x.map((value) => ['even', 'odd'][value % 2]) })
  return { model: await fit('DecisionTreeClassifier', table, { target: 'y' }), x, y: table.values('y') }
}
