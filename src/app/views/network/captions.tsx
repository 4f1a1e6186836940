import { greatest } from 'd3-array'
import type { UnitPlace } from '../../../charts/network/layout.ts'
import { outputInWords } from '../../../charts/network/network-diagram.tsx'
import { formatNumber } from '../../../core/words.ts'
import type { Diagram } from '../../../notebook/pictures/network/diagram.ts'
import type { NetworkPicture } from '../../../notebook/pictures/network/picture.ts'

type Caption = readonly [finding: string, more: string]

const short = (value: number) => formatNumber(value, 3)

function ofUnit({ columns }: Diagram, { column, unit }: UnitPlace): Caption {
  const { label, range, bias, weights, value, paint } = columns[column].units[unit]
  const strongest = greatest(weights.keys(), (from) => Math.abs(weights[from]))
  const isSilent = range[0] === 0 && range[1] === 0
  const sentences = [
    isSilent
      ? 'It is silent all over the plot.'
      : `On the plot it gives ${short(range[0])} to ${short(range[1])}.`,
    value !== undefined && `For this row it gives ${short(value)}.`,
    bias !== undefined && `Its bias is ${short(bias)}.`,
    strongest !== undefined &&
      `Its strongest weight in view is ${short(weights[strongest])}, from ${columns[column - 1].units[strongest].label}.`,
  ]
  return [paint === undefined ? `${label}.` : `Probability of ${label}.`, sentences.filter(Boolean).join(' ')]
}

function ofAnswer({ columns }: Diagram): string {
  const { units, count } = columns.at(-1)!
  const best = greatest(units, ({ value }) => value)!
  if (best.paint === undefined) return `It predicts ${outputInWords(best)}.`
  // With one output, or some out of view, a likelier class may not be among them.
  const isSurelyBest = best.value! > 0.5 || (count > 1 && count === units.length)
  return isSurelyBest
    ? `It says ${best.label}, at ${outputInWords(best)}.`
    : `It gives ${best.label} ${outputInWords(best)}.`
}

function ofNetwork({ description, caption = '' }: NetworkPicture, diagram: Diagram): Caption {
  const squares = diagram.image
    ? 'The first squares show the pixels that each unit looks for.'
    : 'Each square shows what a unit gives over the plot.'
  if (diagram.isTried)
    return [ofAnswer(diagram), `Lines show the signal that this row sends. ${squares} ${caption}`]
  return [
    `${description.charAt(0).toUpperCase()}${description.slice(1)}.`,
    `${squares} Lines are weights. ${caption}`,
  ]
}

export function NetworkCaption({
  picture,
  diagram,
  lit,
}: {
  picture: NetworkPicture
  diagram: Diagram
  lit?: UnitPlace
}) {
  const [finding, more] = lit ? ofUnit(diagram, lit) : ofNetwork(picture, diagram)
  return (
    <figcaption aria-live={lit || diagram.isTried ? 'polite' : 'off'}>
      <strong>{finding}</strong> <span className="muted">{more}</span>
    </figcaption>
  )
}
