import { chainOf } from './chains.ts'
import type { Chain } from './chains.ts'
import { verdictOnPresent } from './conditions.ts'
import type { Condition } from './conditions.ts'
import type { PlainNode, PlainTree } from './plain-tree.ts'

const READERS = {
  value: `(name) => (Object.hasOwn(row, name) && !Number.isNaN(row[name]) ? (row[name] ?? null) : null)`,
  number: `(name) => Number(value(name) ?? NaN)`,
  time: `(name) => new Date(value(name) ?? NaN).getTime()`,
  label: `(name) => value(name)?.toString() ?? null`,
}

type ReaderName = keyof typeof READERS

/** Safe inside a <script> element too. */
function literal(value: unknown): string {
  return JSON.stringify(value).replaceAll(
    /[<\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function readerFor(condition: Condition): ReaderName {
  if ('levels' in condition) return 'label'
  return condition.isDate ? 'time' : 'number'
}

function testOf(condition: Condition): string {
  const { orMissing } = condition
  const read = `${readerFor(condition)}(${literal(condition.column)})`
  if ('levels' in condition) {
    const { levels, isNegated } = condition
    const listed = orMissing === isNegated ? levels : [...levels, null]
    if (listed.length === 1) return `${read} ${isNegated ? '!==' : '==='} ${literal(listed[0])}`
    return `${isNegated ? '!' : ''}[${listed.map(literal).join(', ')}].includes(${read})`
  }
  const verdict = verdictOnPresent(condition)
  if (verdict !== undefined)
    return verdict === orMissing ? String(verdict) : `${verdict ? '!' : ''}Number.isNaN(${read})`
  const [test, opposite] =
    condition.atMost < Infinity
      ? [`<= ${condition.atMost}`, `> ${condition.atMost}`]
      : [`> ${condition.above}`, `<= ${condition.above}`]
  return orMissing ? `!(${read} ${opposite})` : `${read} ${test}`
}

export function treeAsJavaScript(tree: PlainTree): string {
  const returning = ({ prediction }: PlainNode) => `return ${literal(prediction)}`
  function statements({ cases, otherwise }: Chain, indent: string): string {
    const tests = cases.map(({ when, follow }) => {
      const body =
        follow.cases.length > 0
          ? `{\n${statements(follow, `${indent}  `)}${indent}}`
          : returning(follow.otherwise)
      return `${indent}if (${testOf(when)}) ${body}\n`
    })
    return `${tests.join('')}${indent}${returning(otherwise)}\n`
  }
  const used = new Set(
    tree.nodes.flatMap(({ split }): ReaderName[] => (split ? ['value', readerFor(split.sides[0])] : [])),
  )
  const remarks = [
    ...tree.remarks,
    'It takes an object with a value for each column. One that is absent, null or NaN is missing.',
    'A missing number fails every comparison, so `!(x > 1)` means "at most 1, or missing".',
    ...(tree.predictsDates ? ['It returns a date as epoch milliseconds.'] : []),
  ]
  return [
    ...remarks.map((line) => `// ${line}\n`),
    'function predict(row) {\n',
    ...[...used].map((name) => `  const ${name} = ${READERS[name]}\n`),
    statements(chainOf(tree), '  '),
    '}\n',
  ].join('')
}
