// Waiting for the device after every round would take longer than most rounds do. So it runs ahead, moving the centres
// to their means, and the assigner answers from its totals for as long as the algorithm asks for those same centres.
import type { Assignment, CentreAssigner } from '../centre-assigner.ts'
import type { Matrix } from '../matrix.ts'
import type { GpuJob } from './job.ts'
import { openLloydRounds } from './lloyd-rounds.ts'
import type { Centres } from './lloyd-rounds.ts'

interface Round {
  readonly assignment: Assignment
  readonly centres: Centres
}

function follows(next: Centres, { centres, assignment: { counts, sums } }: Round): boolean {
  return next.every((centre, index) => {
    for (let column = 0; column < centre.length; column++) {
      const mean = counts[index] > 0 ? sums[index][column] / counts[index] : centres[index][column]
      if (Math.fround(centre[column]) !== Math.fround(mean)) return false
    }
    return true
  })
}

export async function gpuCentreAssigner(
  job: GpuJob,
  points: Matrix,
  centreCount: number,
): Promise<CentreAssigner> {
  const device = await openLloydRounds(job, points, centreCount)
  let latest: Round | undefined
  let ahead: Assignment[] = []
  /** The assignment whose labels are on the device. */
  let held: Assignment | undefined

  async function rewind(): Promise<void> {
    if (latest && held !== latest.assignment) await device.assignTo(latest.centres)
    held = latest?.assignment
  }

  async function assign(centres: Centres): Promise<Assignment> {
    if (!latest || ahead.length === 0 || !follows(centres, latest)) {
      await rewind()
      await device.assignTo(centres, !latest)
      ahead = await device.runAhead()
      held = ahead.at(-1)
    }
    latest = { centres, assignment: ahead.shift()! }
    return latest.assignment
  }

  async function gather<View extends Int32Array | Float32Array>(name: 'labels' | 'distances', into: View) {
    await rewind()
    return device.gather(name, into)
  }

  return {
    backend: 'webgpu',
    assign,
    reset: () => void (latest = undefined),
    labels: () => gather('labels', new Int32Array(points.rows)),
    distances: () => gather('distances', new Float32Array(points.rows)),
  }
}
