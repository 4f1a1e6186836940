export type Point = readonly [x: number, y: number]

export function distanceToSegment([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [across, down] = [toX - fromX, toY - fromY]
  const along = ((x - fromX) * across + (y - fromY) * down) / (across ** 2 + down ** 2 || 1)
  const share = Math.min(Math.max(along, 0), 1)
  return Math.hypot(x - fromX - share * across, y - fromY - share * down)
}
