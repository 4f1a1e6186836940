// The settings that `associationRules` shares with its notebook step.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

export const rulesSchema = {
  layout: param.choice({
    label: 'The table has',
    help: 'How its rows and columns make baskets of items.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Work it out' },
      { value: 'long', label: 'A row for each item (long)' },
      { value: 'wide', label: 'A column for each item (wide)' },
      { value: 'lists', label: 'A list of items in each row' },
      { value: 'categories', label: 'Columns of categories' },
    ],
  }),
  basket: param.column({
    label: 'Basket',
    help: 'Where a row is one item: the column that says which rows belong together.',
    automatic: 'Automatic',
    onlyFor: { layout: ['auto', 'long'] },
  }),
  item: param.column({
    label: 'Items',
    help: 'The column that names or lists the items.',
    automatic: 'Automatic',
    onlyFor: { layout: ['auto', 'long', 'lists'] },
  }),
  columns: param.columns({
    label: 'Columns',
    help: 'The columns that give the items.',
    automatic: 'All that suit',
    types: ['category', 'number'],
    onlyFor: { layout: ['auto', 'wide', 'categories'] },
  }),
  minSupport: param.real({
    label: 'Least support',
    help: "The share of baskets that must hold all of a rule's items.",
    default: 'auto',
    keywords: [{ value: 'auto', label: 'Auto' }],
    min: 0,
    max: 1,
    exclusive: 'min',
    slider: [0.001, 0.7],
    logarithmic: true,
  }),
  minConfidence: param.real({
    label: 'Least confidence',
    help: 'How often a rule must be right, where it applies.',
    default: 0.5,
    min: 0,
    max: 1,
    slider: [0, 1],
  }),
  consequent: param.text({
    label: 'Rules that lead to',
    help: 'An item, or a column. If empty, any.',
    default: '',
  }),
  minLift: param.real({
    label: 'Least lift',
    help: 'How many times likelier a rule must make its item than it is anyway.',
    default: 0,
    min: 0,
    max: 1e9,
    slider: [0, 5],
    advanced: true,
  }),
  maxLength: param.integer({
    label: 'Most items',
    help: 'In a rule, on both sides together.',
    default: 3,
    min: 2,
    max: 10,
    slider: [2, 6],
    advanced: true,
  }),
  dropRedundant: param.boolean({
    label: 'Drop redundant rules',
    help: 'Leaves out a rule if one with only some of its conditions is at least as confident.',
    default: false,
    advanced: true,
  }),
  separator: param.text({
    label: 'Between items',
    help: 'What parts the items of a list.',
    default: ',',
    onlyFor: { layout: ['auto', 'lists'] },
    advanced: true,
  }),
  bins: param.integer({
    label: 'Ranges',
    help: 'A column of amounts is cut into this many ranges, with about as many rows in each.',
    default: 3,
    min: 2,
    max: 100,
    slider: [2, 10],
    onlyFor: { layout: ['auto', 'categories'] },
    advanced: true,
  }),
}

export type RulesSettings = ParamValues<typeof rulesSchema>
export type Layout = Exclude<RulesSettings['layout'], 'auto'>
