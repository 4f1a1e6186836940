import { param } from '../../../core/params.ts'
import type { ParamValues } from '../../../core/params.ts'
import { methodSchema } from '../../../ml/optimise/options.ts'
import { planeSchema } from '../../../ml/plane/options.ts'
import { defineStep, tablePort } from '../../step.ts'
import type { Step } from '../../step.ts'
import { landscapeFor, landscapes } from './landscapes.ts'

const { l1, maxIter, learningRate, momentum, population } = methodSchema
const names = Object.keys(landscapes) as (keyof typeof landscapes)[]

export const raceSchema = {
  landscape: param.choice({
    label: 'Function',
    help: 'A test function, each hard in its own way, or one that you type.',
    default: 'rosenbrock',
    withTable: false,
    options: [
      ...names.map((value) => ({ value, label: landscapes[value].label })),
      { value: 'formula', label: 'Your own formula' },
    ],
  }),
  formula: param.text({
    label: 'Formula',
    help: 'The height at x and y. It can use + - * / ^, sqrt, exp, log, sin, cos, abs, min, max and pi.',
    default: '(x^2 + y^2) / 10 + sin(x) * cos(y)',
    onlyFor: { landscape: ['formula'] },
    withTable: false,
  }),
  x: {
    ...planeSchema.x,
    label: 'Line from',
    help: 'The column that the line predicts from.',
    withTable: true,
  },
  y: { ...planeSchema.y, label: 'Line to', help: 'The column that the line predicts.', withTable: true },
  standardise: param.boolean({
    label: 'Standardise the columns',
    help: 'Gives both a mean of 0 and a spread of 1, which turns a narrow valley into a round bowl.',
    default: false,
    withTable: true,
  }),
  methods: param.list({
    label: 'Optimisers',
    help: 'Who races. Until you choose, a few are picked that suit the problem.',
    editor: 'optimisers',
  }),
  constraints: param.text({
    label: 'Constraints',
    help: 'Where the answer must lie, such as x^2 + y^2 <= 1 and y >= 0, or for a line, slope >= 0.',
    default: '',
  }),
  l1,
  learningRate: { ...learningRate, advanced: true },
  maxIter: {
    ...maxIter,
    max: 5000,
    slider: [10, 2000],
    logarithmic: true,
    advanced: true,
  } as const,
  start: param.list({
    label: 'Start',
    help: 'The place on the map from which all set out. A click on the map also sets them.',
    editor: 'automaticNumbers',
    advanced: true,
  }),
  region: param.list({
    label: 'Region',
    help: 'The least and greatest x, then y, of the map. Methods without derivatives search only there.',
    editor: 'automaticNumbers',
    advanced: true,
  }),
  momentum,
  population,
}

export type RaceParams = ParamValues<typeof raceSchema>

const SECONDS_PER_CHARACTER = 2e-8

/** As if six searches took every step. */
function seconds(params: RaceParams): number {
  const characters = landscapeFor(params.landscape, params.formula).formula.length + params.constraints.length
  const tries = 6 * params.maxIter * Math.max(Number(params.population) || 0, 100)
  return tries * (characters + 100) * SECONDS_PER_CHARACTER
}

export const raceStep: Step = {
  ...defineStep(
    {
      op: 'OptimiserRace',
      title: 'Optimiser race',
      summary:
        'Races optimisers, from gradient descent to CMA-ES, to the lowest point of a function of x and y, or to the best line through a table.',
      group: 'Look',
      inputs: [{ ...tablePort, otherwise: 'a function' }],
      outputs: [
        { name: 'standings', kind: 'table' },
        { name: 'paths', kind: 'table' },
      ],
      picture: 'race',
      params: raceSchema,
    },
    async (context) => (await import('./run.ts')).runRace(context),
  ),
  seconds: (_, params) => seconds(params as RaceParams),
}
