import { bestAmong, Hunt, spreadOf } from './hunt.ts'
import type { End, Means, Move, Problem } from './problem.ts'

// Clerc and Kennedy's constriction, 2002.
const [INERTIA, PULL] = [0.7298, 1.49618]

/** Each particle is drawn to its own best place and to the swarm's (Kennedy and Eberhart, 1995). */
export function* particleSwarm(problem: Problem, means: Means): Generator<Move, End> {
  const { random, tol } = means
  const hunt = new Hunt(problem, means)
  const particles = hunt.firstMembers()
  const bests = [...particles]
  const velocities = particles.map(({ point }) => point.map((item) => (random.uniform() - item) / 2))
  yield hunt.move(particles)
  while (spreadOf(bests) > tol) {
    const leader = bestAmong(bests).point
    for (const [index, { point }] of particles.entries()) {
      const [velocity, own] = [velocities[index], bests[index].point]
      const wanted = point.map((item, axis) => {
        const pull = random.uniform() * (own[axis] - item) + random.uniform() * (leader[axis] - item)
        velocity[axis] = INERTIA * velocity[axis] + PULL * pull
        const moved = item + velocity[axis]
        if (moved < 0 || moved > 1) velocity[axis] /= -2
        return moved
      })
      particles[index] = hunt.visit(wanted)
      if (particles[index].loss <= bests[index].loss) bests[index] = particles[index]
    }
    yield hunt.move(particles)
  }
  return 'converged'
}
