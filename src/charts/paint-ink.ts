import type { Ink } from '../notebook/pictures/row-card.ts'

export function paintInk(canvas: HTMLCanvasElement | null, { side, ink }: Ink): void {
  const image = new ImageData(side, side)
  ink.forEach((amount, pixel) =>
    image.data.fill(255 * (1 - amount), 4 * pixel, 4 * pixel + 3).fill(255, 4 * pixel + 3, 4 * pixel + 4),
  )
  canvas?.getContext('2d')?.putImageData(image, 0, 0)
}
