import { param } from '../../core/params.ts'

export const planeSchema = {
  x: param.column({
    label: 'Across',
    help: 'The column that places each row from left to right.',
    automatic: 'Automatic',
    types: ['number'],
  }),
  y: param.column({
    label: 'Up',
    help: 'The column that places each row from bottom to top.',
    automatic: 'Automatic',
    types: ['number'],
  }),
}
