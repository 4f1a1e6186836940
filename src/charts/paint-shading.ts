// What a model predicts, as a wash of colour behind the points.
import type { Surface } from '../notebook/pictures/surface.ts'
import type { Region } from '../notebook/pictures/tree-regions.ts'
import type { Paints } from './palette.ts'
import type { PlotFrame } from './plot-frame.ts'

/** Draws in CSS pixels. */
export type Shading = (context: CanvasRenderingContext2D, frame: PlotFrame, paints: Paints) => void

export function regionShading(regions: readonly Region[], opacity: number): Shading {
  return (context, { x, y }, paints) => {
    context.globalAlpha = opacity
    for (const { box, paint } of regions) {
      // Whole pixels leave no seams between neighbours.
      const [left, right, bottom, top] = [x(box[0]), x(box[1]), y(box[2]), y(box[3])].map(Math.round)
      context.fillStyle = paints.colourOf(paint)
      context.fillRect(left, top, right - left, bottom - top)
    }
  }
}

/** A square grid, stretched over the plot. `paint` writes each cell's red, green, blue and opacity. */
export function gridShading(
  side: number,
  paint: (pixels: Uint8ClampedArray, cell: number, paints: Paints) => void,
): Shading {
  return (context, { left, right, top, bottom }, paints) => {
    const image = new ImageData(side, side)
    for (let cell = 0; cell < side * side; cell++) paint(image.data, cell, paints)
    const grid = Object.assign(document.createElement('canvas'), { width: side, height: side })
    grid.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0)
    context.drawImage(grid, left, top, right - left, bottom - top)
  }
}

export function surfaceShading({ side, values, margins }: Surface): Shading {
  return gridShading(side, (pixels, cell, paints) => {
    pixels.set(paints.channels[paints.indexOf(values[cell])], 4 * cell)
    // Colour fades to nothing where the model is unsure, which draws the boundary smoothly from a coarse grid.
    pixels[4 * cell + 3] = 255 * (margins ? 0.3 * margins[cell] ** 0.7 : 0.35)
  })
}
