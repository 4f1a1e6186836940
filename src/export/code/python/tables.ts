// The steps that read, split and shape tables, in pandas. Names and edges come from what the notebook made.
import type { JsonObject } from '../../../core/json.ts'
import { aggregatesIn } from '../../../notebook/steps/shaping/group-by.ts'
import { filterTerm } from '../../../notebook/steps/shaping/filter.ts'
import { hasMissing } from '../../../table/column.ts'
import { parseFormula } from '../../../table/formula/parse.ts'
import { holdsClasses, labelsOf, presentLabelsOf } from '../../../table/labels.ts'
import { flat } from '../layout.ts'
import type { Code } from '../layout.ts'
import { haveOwnOrder } from './features.ts'
import { dateParts, Formulas } from './formulas.ts'
import { NoEquivalent } from './script.ts'
import type { Frame, Script } from './script.ts'
import { assignment, call, columnOf, dict, literal, text, tuple } from './syntax.ts'

type Writer = (script: Script) => void

const namesOf = ({ columns }: Frame['table']) => columns.map(({ name }) => name)

/** A finished shaping step: its input, its checked settings and its summary. */
function shaping<Params>(script: Script) {
  const frame = script.input()
  const made = script.result()
  return {
    ...frame,
    frame,
    made,
    params: script.run.plan.params as Params,
    summary: script.run.result!.summary,
  }
}

const give = (script: Script, code: Code) => script.add(assignment(script.output(), code))

const assigning = (table: string, columns: readonly (readonly [string, Code])[]) => {
  const { items } = dict(columns) as Exclude<Code, string>
  return { open: `${table}.assign(**{`, items, close: '})' }
}

function part(script: Script, table: string, test: string): void {
  const isKept = script.variable('kept')
  script.add(
    `${isKept} = ${test}`,
    `${script.output()}, ${script.output('rest')} = ${table}[${isKept}], ${table}[~${isKept}]`,
  )
}

export const writeSource: Writer = (script) => {
  const table = script.result()
  script.add(script.reading(script.output(), table))
}

/** A class that no row has still takes its turn at the random numbers, so the script must know of it. */
function classesOf({ name, table }: Frame): Code | undefined {
  const column = table.data.find(({ role }) => role === 'target')
  if (!column || !holdsClasses(column)) return undefined
  const { labels } = labelsOf(column)
  const isPlain = presentLabelsOf(column).labels.length === labels.length && !haveOwnOrder(labels)
  return isPlain
    ? columnOf(name, column.name)
    : call('pd.Categorical', [columnOf(name, column.name), literal(labels)])
}

const writeSplit: Writer = (script) => {
  const frame = script.input()
  const { testSize, stratify, shuffle } = script.run.plan.params as {
    testSize: number
    stratify: boolean
    shuffle: boolean
  }
  const code = shuffle
    ? call(script.helper('split_rows'), [frame.name, literal(testSize)], {
        classes: stratify ? classesOf(frame) : undefined,
      })
    : call(script.use('sklearn.model_selection', 'train_test_split'), [frame.name], {
        test_size: literal(testSize),
        shuffle: 'False',
      })
  script.add(assignment(`${script.output('train')}, ${script.output('test')}`, code))
}

const writeSelection: Writer = (script) => {
  const { name, made, params } = shaping<{ changes: { column: string; name?: string }[] }>(script)
  const renamed = new Map(
    params.changes.flatMap((change) => (change.name ? [[change.column, change.name] as const] : [])),
  )
  const table =
    renamed.size > 0
      ? flat(
          call(`${name}.rename`, [], { columns: dict([...renamed].map(([old, next]) => [old, text(next)])) }),
        )
      : name
  give(script, { open: `${table}[[`, items: namesOf(made).map(text), close: ']]' })
}

const writeFilter: Writer = (script) => {
  const { name, table, frame, params } = shaping<Parameters<typeof filterTerm>[1]>(script)
  const term = filterTerm(table, params)
  part(script, name, term ? new Formulas(script, frame).test(term).isTrue : `pd.Series(True, ${name}.index)`)
}

const writeFormula: Writer = (script) => {
  const { name, frame, params, summary } = shaping<{ expression: string }>(script)
  if (params.expression.trim() === '') return give(script, name)
  const { code, type, isColumn } = new Formulas(script, frame).value(parseFormula(params.expression))
  const mayOverflow = type === 'number' && isColumn && /\/|\*\*|np\.(log|exp)/.test(code)
  give(
    script,
    assigning(name, [
      [summary.name as string, mayOverflow ? `${code}.replace([np.inf, -np.inf], np.nan)` : code],
    ]),
  )
}

const writeSort: Writer = (script) => {
  const { name, table, params } = shaping<{ by: { column: string; descending?: boolean }[] }>(script)
  const keys = params.by.map(({ column }) => column)
  const hasOwnOrder = keys.some((key) => haveOwnOrder(labelsOf(table.column(key)).labels))
  if (hasOwnOrder) throw new NoEquivalent('pandas does not know the order of these categories.')
  const ascending = literal(params.by.map(({ descending }) => !descending))
  give(
    script,
    keys.length > 0 ? call(`${name}.sort_values`, [literal(keys)], { ascending, kind: '"stable"' }) : name,
  )
}

const writeDropDuplicates: Writer = (script) => {
  const { name, params } = shaping<{ columns: string[] | null; keep: string }>(script)
  const keywords = {
    subset: params.columns?.length ? literal(params.columns) : undefined,
    keep: params.keep === 'none' ? 'False' : text(params.keep),
  }
  part(script, name, `~${flat(call(`${name}.duplicated`, [], keywords))}`)
}

const writeBin: Writer = (script) => {
  const { name, table, params, summary } = shaping<{ column: string | null; closed: string }>(script)
  if (!summary.edges) return give(script, name)
  const numbers = table.columns.filter(({ type }) => type === 'number')
  const source = params.column ?? (numbers.find(({ role }) => role === 'feature') ?? numbers[0]).name
  const edges = {
    open: '[',
    items: ['-np.inf', ...(summary.edges as number[]).map(String), 'np.inf'],
    close: ']',
  }
  const bins = call('pd.cut', [columnOf(name, source), edges], {
    labels: literal(summary.labels),
    right: params.closed === 'left' ? 'False' : undefined,
  })
  give(
    script,
    assigning(name, [
      [summary.name as string, { ...(bins as Exclude<Code, string>), close: ').astype(object)' }],
    ]),
  )
}

const writeDateParts: Writer = (script) => {
  const { name, table, params, summary } = shaping<{ column: string | null; parts: string[] }>(script)
  if (!summary.added) return give(script, name)
  const source = columnOf(name, params.column ?? table.columns.find(({ type }) => type === 'date')!.name)
  const added = summary.added as string[]
  give(
    script,
    assigning(
      name,
      [...new Set(params.parts)].map((kind, at) => [added[at], source + dateParts[kind]]),
    ),
  )
}

const AGGREGATES: Record<string, string> = {
  distinct: '"nunique"',
  missing: 'lambda values: values.isna().sum()',
}

const writeGroupBy: Writer = (script) => {
  const { name, table, made, params, summary } = shaping<Parameters<typeof aggregatesIn>[1]>(script)
  const keys = summary.keys as string[]
  if (keys.length === 0) throw new NoEquivalent('pandas needs a column to group by.')
  const aggregates = aggregatesIn(
    table,
    params,
    keys.map((key) => table.column(key)),
  ).map(({ function: kind, column }, at) => {
    const how = column ? (AGGREGATES[kind] ?? text(kind)) : '"size"'
    return [made.columns[keys.length + at].name, tuple(text(column?.name ?? keys[0]), how)] as const
  })
  const grouped = flat(call(`${name}.groupby`, [literal(keys)], { dropna: 'False', as_index: 'False' }))
  give(script, { ...assigning(name, aggregates), open: `${grouped}.agg(**{` })
}

const writeJoin: Writer = (script) => {
  const { name, table, params, summary } = shaping<{ how: string }>(script)
  const other = script.input('other')
  if (!summary.keys) return give(script, name)
  const keys = summary.keys as { left: string; right: string }[]
  if (script.run.result!.warnings.some(({ code }) => code === 'mixed-types'))
    throw new NoEquivalent('pandas does not match keys of different types.')
  if (keys.some(({ left, right }) => hasMissing(table.column(left)) && hasMissing(other.table.column(right))))
    throw new NoEquivalent('pandas would match the missing keys with each other.')
  if (params.how === 'outer')
    script.differ('pandas sorts the rows of an outer join by their keys, so a later split holds other rows.')
  const renamed: JsonObject = Object.fromEntries(
    keys.filter(({ left, right }) => left !== right).map(({ left, right }) => [right, left]),
  )
  const second =
    Object.keys(renamed).length > 0
      ? call(`${other.name}.rename`, [], { columns: literal(renamed) })
      : other.name
  give(
    script,
    call(`${name}.merge`, [second], {
      how: text(params.how),
      on: literal(keys.map(({ left }) => left)),
      suffixes: '("", "_2")',
    }),
  )
}

const writeConcatenate: Writer = (script) => {
  const { name, made, params } = shaping<{ keep: string; source: string }>(script)
  if (script.run.result!.warnings.some(({ code }) => code === 'mixed-types'))
    throw new NoEquivalent('pandas does not turn columns of different types into labels.')
  const parts = [name, script.input('other').name].map((table, at) =>
    params.source === ''
      ? table
      : assigning(table, [[made.columns[0].name, text(at === 0 ? 'first' : 'second')]]),
  )
  const keywords = { join: params.keep === 'shared' ? '"inner"' : undefined, ignore_index: 'True' }
  give(script, call('pd.concat', [{ open: '[', items: parts, close: ']' }], keywords))
}

const printing =
  (expression: (table: string, params: JsonObject) => string): Writer =>
  (script) =>
    script.add(`print(${expression(script.input().name, script.run.plan.params as JsonObject)})`)

export const tableWriters: Record<string, Writer> = {
  Split: writeSplit,
  SelectColumns: writeSelection,
  Filter: writeFilter,
  Formula: writeFormula,
  Sort: writeSort,
  DropDuplicates: writeDropDuplicates,
  Bin: writeBin,
  DateParts: writeDateParts,
  GroupBy: writeGroupBy,
  Join: writeJoin,
  Concatenate: writeConcatenate,
  ShowTable(script) {
    const { name } = script.input()
    script.add(`${script.output()} = ${name}`, `print(${name})`)
  },
  Describe: printing((table) => `${table}.describe(include="all").T`),
  Correlation: printing((table, { columns, method }) => {
    const chosen = columns === null ? table : `${table}[${flat(literal(columns))}]`
    return `${chosen}.corr(${flat(literal(method))}, numeric_only=True)`
  }),
}
