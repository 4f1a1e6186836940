// The parameters of the steps that change a table's rows.
import type { Json } from '../../../core/json.ts'
import { param } from '../../../core/params.ts'

export const filterParams = {
  match: param.choice({
    label: 'Keep rows that meet',
    help: 'A formula counts as one more condition.',
    default: 'all',
    options: [
      { value: 'all', label: 'All the conditions' },
      { value: 'any', label: 'Any condition' },
    ],
  }),
  conditions: param.list({ label: 'Conditions', help: 'Each tests one column.', editor: 'conditions' }),
  expression: param.text({
    label: 'Formula',
    help: 'A condition in writing, such as price / area > 100.',
    default: '',
    editor: 'formula',
  }),
}

export const sortParams = {
  by: param.list({ label: 'Sort by', help: 'Later columns break ties.', editor: 'sortKeys' }),
}

export const groupParams = {
  keys: param.columns({
    label: 'Group by',
    help: 'Rows that agree in these columns form a group. With none, all rows do.',
    automatic: 'The first category',
  }),
  aggregates: {
    ...param.list({
      label: 'Summaries',
      help: 'Each becomes a column. Missing values are skipped.',
      editor: 'aggregates',
    }),
    default: [{ function: 'count' }, { function: 'mean' }] as readonly Json[],
  },
}

export const joinParams = {
  how: param.choice({
    label: 'Keep',
    help: 'What happens to rows that have no match.',
    default: 'left',
    options: [
      { value: 'left', label: 'All rows of the first table (left)' },
      { value: 'inner', label: 'Only rows that match (inner)' },
      { value: 'right', label: 'All rows of the second (right)' },
      { value: 'outer', label: 'All rows of both (outer)' },
    ],
  }),
  keys: param.list({
    label: 'Match on',
    help: 'Rows match when all these columns agree.',
    editor: 'joinKeys',
  }),
}

export const concatenateParams = {
  keep: param.choice({
    label: 'Columns',
    help: 'What happens to a column that only one table has.',
    default: 'all',
    options: [
      { value: 'all', label: 'Keep all' },
      { value: 'shared', label: 'Only shared ones' },
    ],
  }),
  source: param.text({
    label: 'Source column',
    help: 'Name a column here to record which table each row came from.',
    default: '',
  }),
}

export const sampleParams = {
  by: param.choice({
    label: 'Draw',
    help: 'How the size of the sample is given.',
    default: 'share',
    options: [
      { value: 'share', label: 'A share of the rows' },
      { value: 'count', label: 'A number of rows' },
    ],
  }),
  share: param.real({
    label: 'Share',
    help: 'The size of the sample, as a share of the table.',
    default: 0.5,
    min: 0,
    max: 100,
    exclusive: 'min',
    slider: [0.05, 1],
    onlyFor: { by: ['share'] },
  }),
  count: param.integer({
    label: 'Rows',
    help: 'The size of the sample.',
    default: 100,
    min: 1,
    max: 100_000_000,
    slider: [10, 100_000],
    logarithmic: true,
    onlyFor: { by: ['count'] },
  }),
  stratify: param.column({
    label: 'Keep the mix of',
    help: 'Each value of this column keeps its share of the rows.',
    automatic: 'No column',
  }),
  replace: param.boolean({
    label: 'With replacement',
    help: 'Lets a row be drawn more than once.',
    default: false,
  }),
  seed: param.integer({
    label: 'Seed',
    help: 'Another seed draws another sample. Automatic uses the notebook’s.',
    default: null,
    min: 0,
    max: 2 ** 32 - 1,
    keywords: [{ value: null, label: 'Automatic' }],
  }),
}

export const duplicateParams = {
  columns: param.columns({
    label: 'Compare',
    help: 'Rows that agree in these columns are duplicates.',
    automatic: 'All columns',
  }),
  keep: param.choice({
    label: 'Of each set, keep',
    help: 'Which of the rows that repeat stays.',
    default: 'first',
    options: [
      { value: 'first', label: 'The first' },
      { value: 'last', label: 'The last' },
      { value: 'none', label: 'None' },
    ],
  }),
}

const setByApp = (label: string, help: string) => param.text({ label, help, default: '', hidden: true })

export const selectedParams = {
  rows: setByApp('Rows', 'Their numbers in the source of the data, as in “1-10,15”.'),
  checkColumn: setByApp('Column to check', 'A column by which to notice that the data has changed.'),
  checksum: setByApp('Checksum', 'Of that column in the selected rows.'),
}
