// The settings of the optimisers, as plain data.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

const automatic = [{ value: 'auto', label: 'Automatic' }] as const

export const methodSchema = {
  l1: param.real({
    label: 'L1 term',
    help: "Adds this times the sum of the coordinates' sizes, which pulls some of them to exactly zero.",
    default: 0,
    min: 0,
    max: 1e12,
    slider: [0, 10],
  }),
  maxIter: param.integer({
    label: 'Steps',
    help: 'The most that an optimiser may take. Annealing, the genetic algorithm and harmony search take them all.',
    default: 1000,
    min: 1,
    max: 1e9,
  }),
  tol: param.real({
    label: 'Tolerance',
    help: 'It has converged once the slope, or the spread of a population, is no larger.',
    default: 1e-7,
    min: 0,
    max: 1e12,
  }),
  learningRate: param.real({
    label: 'Learning rate',
    help: 'For gradient descent, momentum and Adam. Automatic gives each a rate that suits the function.',
    default: 'auto',
    min: 0,
    max: 1e12,
    exclusive: 'min',
    slider: [1e-4, 1],
    logarithmic: true,
    keywords: automatic,
  }),
  momentum: param.real({
    label: 'Momentum',
    help: 'The share of its last step that the momentum method carries into the next.',
    default: 0.9,
    min: 0,
    max: 1,
    exclusive: 'max',
    slider: [0, 0.99],
    advanced: true,
  }),
  population: param.integer({
    label: 'Population',
    help: 'How many places a method without derivatives tries in each step.',
    default: 'auto',
    min: 4,
    max: 1000,
    slider: [4, 100],
    keywords: automatic,
    advanced: true,
  }),
}

export type MethodParams = Omit<ParamValues<typeof methodSchema>, 'l1'>
