// Steps that use a fitted model on other rows.
import { plural } from '../../core/words.ts'
import { defineStep, modelPort, tablePort } from '../step.ts'
import { withOutput } from './add-output.ts'
import { tableResult } from './table-result.ts'

const ports = { inputs: [modelPort, tablePort], outputs: [tablePort], params: {} }

export const transformStep = defineStep(
  {
    ...ports,
    op: 'Transform',
    title: 'Transform',
    summary:
      'Applies a fitted scaler, encoder or PCA to other rows, such as the test part, without refitting it.',
    group: 'Shape',
    picture: 'transformation',
  },
  async ({ inputs, signal, threads }) => {
    const { model } = inputs.model()
    const table = inputs.table()
    const output = await model.transform(table, { signal, threads })
    return {
      ...tableResult(withOutput(table, output, model), output.warnings),
      headline: `${plural(table.rowCount, 'row')} through ${model.algorithm}, as fitted before`,
    }
  },
)

export const predictStep = defineStep(
  {
    ...ports,
    op: 'Predict',
    title: 'Predict',
    summary:
      "Adds a model's prediction for each row to the table, with the probability or score of each class.",
    group: 'Predict',
    picture: 'table',
  },
  async ({ inputs, signal, threads }) => {
    const { model } = inputs.model()
    const table = inputs.table()
    const output = await model.predictOrScore(table, { signal, threads })
    // In front, where they are seen however wide the table is.
    const others = withOutput(table, output, model).data.filter(({ name }) => !output.has(name))
    return tableResult(table.withData([...output.data, ...others]), output.warnings)
  },
)
