// The settings that `findTour` shares with its notebook step.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'
import { planeSchema } from '../plane/options.ts'

export const MOST_STOPS = 1000

const forAnts = { method: ['antColony'] }

export const tourSchema = {
  method: param.choice({
    label: 'Method',
    help: 'Ants follow scent, tabu search forbids undoing its last moves, and a genetic algorithm breeds tours.',
    default: 'antColony',
    options: [
      { value: 'antColony', label: 'Ant colony' },
      { value: 'tabu', label: 'Tabu search' },
      { value: 'genetic', label: 'Genetic algorithm' },
    ],
  }),
  ...planeSchema,
  rounds: param.integer({
    label: 'Rounds',
    help: 'How many outings, moves or generations there are, at most.',
    default: null,
    min: 1,
    max: 1_000_000,
    slider: [10, 10_000],
    logarithmic: true,
    keywords: [{ value: null, label: 'Automatic' }],
  }),
  polish: param.boolean({
    label: 'Untangle each tour',
    help: 'Shortens every new tour by 2-opt. Turn it off to see what the method does alone.',
    default: true,
    onlyFor: { method: ['antColony', 'genetic'] },
  }),
  distance: param.choice({
    label: 'Distance',
    help: 'On the globe, Across is the longitude and Up the latitude, in degrees.',
    default: 'plane',
    options: [
      { value: 'plane', label: 'Straight lines' },
      { value: 'globe', label: 'On the globe, in km' },
    ],
    advanced: true,
  }),
  population: param.integer({
    label: 'Population',
    help: 'How many ants or children there are in a round.',
    default: 30,
    min: 2,
    max: 1000,
    slider: [2, 200],
    onlyFor: { method: ['antColony', 'genetic'] },
    advanced: true,
  }),
  evaporation: param.real({
    label: 'Evaporation',
    help: 'The share of the scent that fades in each round.',
    default: 0.1,
    min: 0,
    max: 1,
    exclusive: 'both',
    slider: [0.01, 0.9],
    onlyFor: forAnts,
    advanced: true,
  }),
  greed: param.real({
    label: 'Greed',
    help: 'How strongly an ant prefers a near stop: the power of its nearness.',
    default: 2,
    min: 0,
    max: 10,
    onlyFor: forAnts,
    advanced: true,
  }),
  tenure: param.integer({
    label: 'Memory',
    help: 'For about how many moves a leg that was cut may not come back.',
    default: 20,
    min: 0,
    max: 1000,
    slider: [0, 100],
    onlyFor: { method: ['tabu'] },
    advanced: true,
  }),
  mutation: param.real({
    label: 'Mutation',
    help: 'The share of children that get a random change.',
    default: 0.3,
    min: 0,
    max: 1,
    onlyFor: { method: ['genetic'] },
    advanced: true,
  }),
}

export type TourSettings = ParamValues<typeof tourSchema>

/** A round of tabu search is one move, and breeding alone gains little in a generation. */
export function roundLimit({ method, rounds, polish }: TourSettings, stops: number): number {
  const usual = { antColony: 200, tabu: Math.max(5000, 20 * stops), genetic: polish ? 200 : 3000 }
  return rounds ?? usual[method]
}
