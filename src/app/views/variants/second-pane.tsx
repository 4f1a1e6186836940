import type { ReactNode } from 'react'
import { CurveChart } from '../../../charts/curve-chart.tsx'
import { Sized } from '../../../charts/sized.tsx'
import type { Curves, PictureBase } from '../../../notebook/pictures/shapes.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/variants.css?inline'
import { TabbedView } from '../tabbed-view.tsx'
import type { ViewProps } from '../view-props.ts'

addStyles(css)

interface SecondPaneProps {
  readonly of: ViewProps<PictureBase & { readonly tabs: readonly string[]; readonly losses: Curves }>
  /** The first tab's panel. Without one, there is only the loss. */
  readonly children: ReactNode
}

export function SecondPane({ of, children }: SecondPaneProps) {
  const { picture, view } = of
  const losses = <Sized>{(size) => <CurveChart size={size} curves={picture.losses} />}</Sized>
  if (!children) return losses
  return (
    <TabbedView of={{ ...of, picture: { ...picture, choices: [] } }} label="Views of the model">
      {view?.tab === 'Loss' ? losses : children}
    </TabbedView>
  )
}
