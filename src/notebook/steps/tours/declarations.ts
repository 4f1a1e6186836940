import type { JsonObject } from '../../../core/json.ts'
import { MOST_STOPS, roundLimit, tourSchema } from '../../../ml/tours/options.ts'
import type { TourSettings } from '../../../ml/tours/options.ts'
import { defineStep, tablePort } from '../../step.ts'
import type { Inputs, Step } from '../../step.ts'

const SECONDS_PER_STOP = { antColony: 3e-6, tabu: 1e-6, genetic: 1e-6 }

function seconds(inputs: Inputs, params: JsonObject): number {
  const settings = params as TourSettings
  const stops = Math.min(inputs.table().rowCount, MOST_STOPS)
  const toursPerRound = settings.method === 'tabu' ? 1 : settings.population
  return roundLimit(settings, stops) * toursPerRound * stops * SECONDS_PER_STOP[settings.method]
}

export const tourStep: Step = {
  ...defineStep(
    {
      op: 'Tour',
      title: 'Shortest tour',
      summary:
        'Looks for the shortest round trip through the rows (the travelling salesman), by ant colony, tabu search or a genetic algorithm.',
      group: 'Explore',
      inputs: [tablePort],
      outputs: [tablePort],
      reports: true,
      picture: 'tour',
      params: tourSchema,
    },
    async (context) => (await import('./run.ts')).runTour(context),
  ),
  seconds,
}
