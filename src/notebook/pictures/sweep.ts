import type { Sweep } from '../steps/sweep-clusters.ts'
import type { PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

export interface SweepPicture extends PictureBase, Sweep {
  readonly kind: 'sweep'
}

export function sweepPicture({ result }: ResultSource<Sweep>): SweepPicture {
  return { ...result.detail!, kind: 'sweep', finding: `${result.headline}.` }
}
