// Only these and their parameters load with the app. Each step's code comes on first use.
import type { ParamSchema } from '../../../core/params.ts'
import { defineStep, tablePort } from '../../step.ts'
import type { Port, RunStep, Step, StepDeclaration } from '../../step.ts'
import * as columns from './column-params.ts'
import * as rows from './row-params.ts'

const WITH_REST: readonly Port[] = [tablePort, { name: 'rest', kind: 'table' }]
const TWO_TABLES: readonly Port[] = [tablePort, { name: 'other', kind: 'table' }]

function shapingStep<Schema extends ParamSchema>(
  declaration: Pick<StepDeclaration<Schema>, 'op' | 'title' | 'summary' | 'params'> &
    Partial<StepDeclaration<Schema>>,
  load: () => Promise<{ run: RunStep<Schema> }>,
): Step {
  return defineStep<Schema>(
    { group: 'Shape', inputs: [tablePort], outputs: [tablePort], picture: 'table', ...declaration },
    async (context) => (await load()).run(context),
  )
}

export const shapingSteps: readonly Step[] = [
  shapingStep(
    {
      op: 'SelectColumns',
      title: 'Select columns',
      summary: 'Keeps, drops and renames columns, and sets their roles.',
      params: columns.selectParams,
    },
    () => import('./select-columns.ts'),
  ),
  shapingStep(
    {
      op: 'Filter',
      title: 'Filter rows',
      summary: 'Keeps the rows that meet your conditions. The others go to “rest”.',
      outputs: WITH_REST,
      params: rows.filterParams,
    },
    () => import('./filter.ts'),
  ),
  shapingStep(
    {
      op: 'Formula',
      title: 'Formula',
      summary: 'Calculates a column from the others.',
      params: columns.formulaParams,
    },
    () => import('./formula.ts'),
  ),
  shapingStep(
    {
      op: 'Sort',
      title: 'Sort',
      summary: 'Puts the rows in order. Missing values come last.',
      params: rows.sortParams,
    },
    () => import('./sort.ts'),
  ),
  shapingStep(
    {
      op: 'GroupBy',
      title: 'Group and summarise',
      summary: 'Makes one row for each group, with counts, sums, averages and more.',
      params: rows.groupParams,
    },
    () => import('./group-by.ts'),
  ),
  shapingStep(
    {
      op: 'Join',
      title: 'Join',
      summary: 'Merges in the columns of a second table, looking up its rows by key.',
      inputs: TWO_TABLES,
      params: rows.joinParams,
    },
    () => import('./join.ts'),
  ),
  shapingStep(
    {
      op: 'Concatenate',
      title: 'Concatenate',
      summary: 'Appends the rows of a second table, matching columns by name.',
      inputs: TWO_TABLES,
      params: rows.concatenateParams,
    },
    () => import('./concatenate.ts'),
  ),
  shapingStep(
    {
      op: 'SampleRows',
      title: 'Sample rows',
      summary: 'Draws rows at random. Those not drawn go to “rest”.',
      outputs: WITH_REST,
      params: rows.sampleParams,
    },
    () => import('./sample-rows.ts'),
  ),
  shapingStep(
    {
      op: 'SelectedRows',
      title: 'Selected rows',
      summary: 'Keeps rows that were selected in a picture or a table. The others go to “rest”.',
      outputs: WITH_REST,
      params: rows.selectedParams,
    },
    () => import('./selected-rows.ts'),
  ),
  shapingStep(
    {
      op: 'DropDuplicates',
      title: 'Drop duplicates',
      summary: 'Removes rows that repeat another. They go to “rest”.',
      outputs: WITH_REST,
      params: rows.duplicateParams,
    },
    () => import('./drop-duplicates.ts'),
  ),
  shapingStep(
    {
      op: 'Bin',
      title: 'Bin',
      summary: 'Turns a number into a category of ranges.',
      params: columns.binParams,
    },
    () => import('./bin.ts'),
  ),
  shapingStep(
    {
      op: 'DateParts',
      title: 'Date parts',
      summary: 'Takes the year, month, weekday and more out of a date.',
      params: columns.datePartsParams,
    },
    () => import('./date-parts.ts'),
  ),
]
