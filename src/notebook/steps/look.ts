// The steps that show a table without changing it. Their code is in ../looking, and loads on first use.
import { param } from '../../core/params.ts'
import { defineStep, tablePort } from '../step.ts'
import type { StepContext } from '../step.ts'
import { tableResult } from './table-result.ts'

export const MOST_BINS = 1000

const look = { group: 'Look', inputs: [tablePort], outputs: [] } as const
const types = ['number', 'date']

const amount = (label: string, help: string) => param.column({ label, help, automatic: 'Automatic', types })
const by = param.column({
  label: 'Group by',
  help: 'A column of classes to tell apart.',
  automatic: 'Nothing',
  startsAs: 'classes',
})
const colour = param.column({
  label: 'Colour by',
  help: 'The column that gives each point its colour.',
  automatic: 'Nothing',
  types: ['number', 'date', 'category'],
  startsAs: 'classes',
})

const schemas = {
  histogram: {
    column: amount('Column', 'The numbers or dates to count.'),
    by,
    bins: param.integer({
      label: 'Bins',
      help: 'A number of bins of your own, in place of the rule.',
      default: 'rule',
      min: 1,
      max: MOST_BINS,
      slider: [2, 100],
      keywords: [{ value: 'rule', label: 'By rule' }],
    }),
    rule: param.choice({
      label: 'Bin rule',
      help: 'How the number of bins is worked out from the values.',
      default: 'auto',
      onlyFor: { bins: ['rule'] },
      options: [
        { value: 'auto', label: 'Automatic' },
        { value: 'fd', label: 'Freedman–Diaconis' },
        { value: 'sturges', label: 'Sturges' },
        { value: 'scott', label: 'Scott' },
        { value: 'sqrt', label: 'Square root' },
      ],
    }),
  },
  boxPlot: { column: amount('Column', 'The numbers or dates to sum up.'), by },
  barChart: {
    column: param.column({
      label: 'Bars',
      help: 'Each value of this column gets a bar.',
      automatic: 'Automatic',
    }),
    value: param.column({
      label: 'Length',
      help: "The numbers that set each bar's length.",
      automatic: 'Number of rows',
      types: ['number'],
    }),
    aggregate: param.choice({
      label: 'Combine by',
      help: "Where a column sets the length, how each bar's numbers become one.",
      default: 'mean',
      options: [
        { value: 'mean', label: 'Mean' },
        { value: 'median', label: 'Median' },
        { value: 'sum', label: 'Sum' },
        { value: 'min', label: 'Minimum' },
        { value: 'max', label: 'Maximum' },
      ],
    }),
  },
  scatter: {
    x: amount('Across', 'The column along the bottom.'),
    y: amount('Up', 'The column up the side.'),
    z: param.column({
      label: 'Depth',
      help: 'A third column, with which the plot can be turned.',
      automatic: 'None',
      types,
    }),
    colour,
  },
  scatterMatrix: {
    columns: param.columns({
      label: 'Columns',
      help: 'From two to eight columns.',
      automatic: 'The first few',
      types,
    }),
    colour,
  },
  correlation: {
    columns: param.columns({
      label: 'Columns',
      help: 'The columns to compare.',
      automatic: 'Numbers and dates',
      types,
    }),
    method: param.choice({
      label: 'Method',
      help: 'Pearson measures how well a straight line fits; Spearman compares ranks, so outliers count for less.',
      default: 'pearson',
      options: [
        { value: 'pearson', label: 'Pearson' },
        { value: 'spearman', label: 'Spearman' },
      ],
    }),
  },
}

export type LookContext<Name extends keyof typeof schemas> = StepContext<(typeof schemas)[Name]>

export const lookSteps = [
  defineStep(
    {
      ...look,
      op: 'ShowTable',
      title: 'Table',
      summary: 'Shows the rows of any table, such as one part of a split.',
      outputs: [tablePort],
      picture: 'table',
      params: {},
    },
    ({ inputs }) => tableResult(inputs.table(), []),
  ),
  defineStep(
    {
      ...look,
      op: 'Describe',
      title: 'Describe',
      summary: 'Profiles every column: what is missing, what is typical and what lies far out.',
      outputs: [tablePort],
      picture: 'profile',
      params: {},
    },
    async (context) => (await import('../looking/describe.ts')).describe(context),
  ),
  defineStep(
    {
      ...look,
      op: 'Histogram',
      title: 'Histogram',
      summary: "Shows how a column's values are spread, by counting them in equal bins.",
      picture: 'plot',
      params: schemas.histogram,
    },
    async (context) => (await import('../looking/histogram.ts')).histogram(context),
  ),
  defineStep(
    {
      ...look,
      op: 'BoxPlot',
      title: 'Box plot',
      summary: "Compares groups by a column's median, middle half and outliers.",
      picture: 'bands',
      params: schemas.boxPlot,
    },
    async (context) => (await import('../looking/box-plot.ts')).boxPlot(context),
  ),
  defineStep(
    {
      ...look,
      op: 'BarChart',
      title: 'Bar chart',
      summary: 'Compares categories by their number of rows, or by another column.',
      picture: 'bands',
      params: schemas.barChart,
    },
    async (context) => (await import('../looking/bar-chart.ts')).barChart(context),
  ),
  defineStep(
    {
      ...look,
      op: 'Scatter',
      title: 'Scatter plot',
      summary: 'Draws every row as a point, to show how two columns go together.',
      picture: 'plot',
      params: schemas.scatter,
    },
    async (context) => (await import('../looking/scatter.ts')).scatter(context),
  ),
  defineStep(
    {
      ...look,
      op: 'ScatterMatrix',
      title: 'Scatter matrix',
      summary: 'Draws a scatter plot for every pair among a few columns.',
      picture: 'pairs',
      params: schemas.scatterMatrix,
    },
    async (context) => (await import('../looking/scatter.ts')).scatterMatrix(context),
  ),
  defineStep(
    {
      ...look,
      op: 'Correlation',
      title: 'Correlation',
      summary: 'Shows in a heat map which columns rise and fall together.',
      outputs: [tablePort],
      picture: 'pairs',
      params: schemas.correlation,
    },
    async (context) => (await import('../looking/correlation.ts')).correlation(context),
  ),
]
