import type { ResultSource } from '../source.ts'
import type { FoldsPicture, LeaderboardPicture } from './board.ts'
import type { ScoreCurvePicture } from './curve.ts'

/** These steps make their own pictures, as their headlines come from them. */
export function comparingPicture({
  result,
}: ResultSource<FoldsPicture | LeaderboardPicture | ScoreCurvePicture>) {
  return result.detail!
}
