import { expect, test } from 'vitest'
import { exportNotebook, forecast, runStep } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { plain, sample } from '../support/data.ts'
import { inlineCell, notebookOf, sampleCell, samples, settled, watch } from '../support/notebooks.ts'

const ahead = (params) => ({ id: 'ahead', op: 'Forecast', inputs: { table: 'data' }, params })

test('the step gives what the function does, also when it reuses its model for another horizon', async () => {
  const table = await sample('sunspots')
  for (const params of [
    { maxOrder: 1 },
    { maxOrder: 1, horizon: 3, level: 0.5 },
    { maxOrder: 2, horizon: 3 },
  ]) {
    const [step, direct] = [
      await runStep('Forecast', { inputs: { table }, params }),
      await forecast(table, params),
    ]
    expect(plain(step.tables.table)).toEqual(plain(direct.table))
    expect(step.summary).toMatchObject({ column: 'sunspots', aic: direct.aic, backTest: direct.backTest })
  }
})

test('every tab has a finding, even for a short series without noise or a back-test', async () => {
  const data = inlineCell(`forecast,y\n${[1, 2, 3, 4, 5, 6, 7, 8].map((at) => `${at},${2 * at}`).join('\n')}`)
  const run = (await settled(watch([data, ahead({ backTests: 0 })]))).runOf('ahead')
  expect(Object.keys(plain(run.result.outputs.table))).toEqual(['forecast_2', 'forecast', 'lower', 'upper'])
  const findings: string[] = []
  for (const tab of ['Forecast', 'Back-test', 'Correlations', 'Model'])
    findings.push((await draw(run, Infinity, { tab }))!.picture.finding)
  expect(findings).toEqual([
    'y is forecast to be 22 at forecast 11, with a 95% band from 22 to 22.',
    'There is no back-test to show.',
    'Nothing varies in the differenced series.',
    expect.stringMatching(/^ARIMA\(0,1,0\) with drift has the lowest AIC/),
  ])
})

test('Python export names the step as left out', async () => {
  const notebook = notebookOf([sampleCell('sunspots'), ahead({ maxOrder: 0 })])
  const { differences } = await exportNotebook(notebook, 'python', { samples })
  expect(differences).toMatchObject([
    { cell: 'ahead', message: expect.stringMatching(/^Left out.*Forecast/) },
  ])
})
