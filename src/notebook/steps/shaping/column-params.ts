// The parameters of the steps that change a table's columns.
import type { Json } from '../../../core/json.ts'
import { param } from '../../../core/params.ts'

export const selectParams = {
  mode: param.choice({
    label: 'Action',
    help: 'What happens to the chosen columns.',
    default: 'keep',
    options: [
      { value: 'keep', label: 'Keep only' },
      { value: 'drop', label: 'Drop' },
    ],
  }),
  columns: param.columns({
    label: 'Columns',
    help: 'Until some are chosen, all stay.',
    automatic: 'Choose…',
  }),
  changes: param.list({
    label: 'Names and roles',
    help: 'Models predict the target from the features, and ignore meta columns.',
    editor: 'columnChanges',
  }),
}

export const formulaParams = {
  name: param.text({
    label: 'Column name',
    help: 'The name of an existing column replaces it.',
    default: '',
  }),
  expression: param.text({
    label: 'Formula',
    help: 'Text goes in "quotes", and a column name with spaces in `backticks`.',
    default: '',
    editor: 'formula',
  }),
}

export const binParams = {
  column: param.column({
    label: 'Column',
    help: 'The numbers to bin.',
    automatic: 'The first number',
    types: ['number'],
  }),
  method: param.choice({
    label: 'Cut by',
    help: 'How the edges between the bins are found.',
    default: 'width',
    options: [
      { value: 'width', label: 'Equal widths' },
      { value: 'quantile', label: 'Equal counts' },
      { value: 'edges', label: 'Given edges' },
    ],
  }),
  bins: param.integer({
    label: 'Bins',
    help: 'How many ranges to make.',
    default: 4,
    min: 2,
    max: 1000,
    slider: [2, 20],
    onlyFor: { method: ['width', 'quantile'] },
  }),
  edges: param.list({
    label: 'Edges',
    help: 'Where one bin ends and the next begins: 18, 65 makes three bins.',
    editor: 'numbers',
    onlyFor: { method: ['edges'] },
  }),
  labels: param.list({
    label: 'Labels',
    help: 'A name for each bin, lowest first, with commas between.',
    editor: 'words',
  }),
  closed: param.choice({
    label: 'A value on an edge',
    help: 'Which of its two bins it belongs to.',
    default: 'right',
    options: [
      { value: 'right', label: 'Goes below' },
      { value: 'left', label: 'Goes above' },
    ],
  }),
  name: param.text({
    label: 'Column name',
    help: 'If empty, the old name followed by _bin.',
    default: '',
    advanced: true,
  }),
}

export const datePartsParams = {
  column: param.column({
    label: 'Column',
    help: 'The dates to take apart.',
    automatic: 'The first date',
    types: ['date'],
  }),
  parts: {
    ...param.list({
      label: 'Parts',
      help: 'Each becomes a number column. Monday is day 1 of the week.',
      editor: 'dateParts',
    }),
    default: ['year', 'month', 'day', 'weekday'] as readonly Json[],
  },
}
