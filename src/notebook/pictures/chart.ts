import type { BarPicture } from '../looking/bar-chart.ts'
import type { BoxPicture } from '../looking/box-plot.ts'
import type { CorrelationPicture } from '../looking/correlation.ts'
import type { HistogramPicture } from '../looking/histogram.ts'
import type { ScatterMatrixPicture, ScatterPicture } from '../looking/scatter.ts'
import type { RacePicture } from '../steps/race/run.ts'
import type { ResultSource } from './source.ts'

type ChartPicture =
  | BarPicture
  | BoxPicture
  | CorrelationPicture
  | HistogramPicture
  | RacePicture
  | ScatterMatrixPicture
  | ScatterPicture

/** A chart is its step's whole result, so the step has made it already. */
export function chartPicture({ result }: ResultSource<ChartPicture>): ChartPicture {
  return result.detail!
}
