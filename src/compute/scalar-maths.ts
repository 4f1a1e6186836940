import type { Maths } from '../table/formula/values.ts'
import { getEngine } from './engine.ts'

/** Stands in for `Math`, with the same bits in every JavaScript engine. */
export async function loadMaths(): Promise<Maths> {
  const { kernels } = await getEngine()
  return {
    exp: kernels.scalarExp,
    log: kernels.scalarLog,
    log1p: kernels.scalarLog1p,
    log2: kernels.scalarLog2,
    log10: kernels.scalarLog10,
    pow: kernels.scalarPow,
    sin: kernels.scalarSin,
    cos: kernels.scalarCos,
    atan2: kernels.scalarAtan2,
  }
}
