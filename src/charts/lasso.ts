import type { RowTest } from './paint-points.ts'
import type { Scene } from './scatter.tsx'

/** In pixels, from the top left of the picture. */
export type Place = readonly [x: number, y: number]

/** Whether a row lies within a path, closed and counted by its winding, so that a loop drawn past its start has no hole. */
export function insideLasso(
  path: readonly Place[],
  { cloud, frame }: Pick<Scene, 'cloud' | 'frame'>,
): RowTest {
  // Each line of pixels lists the few edges that cross it.
  const lines = Array.from({ length: frame.height }, (): number[] => [])
  const lineOf = (y: number) => Math.min(Math.max(Math.floor(y), 0), lines.length - 1)
  path.forEach(([x1, y1], index) => {
    const [x2, y2] = path[(index + 1) % path.length]
    for (let line = lineOf(Math.min(y1, y2)); line <= lineOf(Math.max(y1, y2)); line++)
      lines[line].push(x1, y1, y2, (x2 - x1) / (y2 - y1))
  })
  return (row) => {
    const x = frame.x(cloud.x[row])
    const y = frame.y(cloud.y[row])
    const edges = lines[lineOf(y || 0)]
    let winding = 0
    for (let at = 0; at < edges.length; at += 4) {
      const direction = Number(edges[at + 1] > y) - Number(edges[at + 2] > y)
      winding += direction * Number(x < edges[at] + (y - edges[at + 1]) * edges[at + 3])
    }
    return winding !== 0
  }
}
