import { useMemo } from 'react'
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components'
import { CoefficientChart } from '../../charts/coefficient-chart.tsx'
import { CurveChart } from '../../charts/curve-chart.tsx'
import { DriftChart } from '../../charts/drift-chart.tsx'
import { Contours } from '../../charts/overlays.tsx'
import { PathChart } from '../../charts/path-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import { TemplateImages } from '../../charts/template-images.tsx'
import type { LinearPicture } from '../../notebook/pictures/linear/picture.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/linear.css?inline'
import { RowScatter, ViewChoices } from './parts.tsx'
import { SurfacePanes } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

function Details(props: ViewProps<LinearPicture>) {
  const { tab, coefficients, errors, templates, path, losses, components } = props.picture
  if (errors) return <Sized>{(size) => <DriftChart size={size} errors={errors} />}</Sized>
  if (templates) return <Sized>{(size) => <TemplateImages size={size} templates={templates} />}</Sized>
  if (losses) return <Sized>{(size) => <CurveChart size={size} curves={losses} />}</Sized>
  if (path) return <Sized>{(size) => <PathChart size={size} path={path} />}</Sized>
  if (components)
    return (
      <RowScatter
        of={{ ...props, picture: { cloud: components, finding: "The rows along the model's components." } }}
      />
    )
  if (tab.value === 'Path')
    return (
      <p className="muted">
        With this much data the path takes a while. It appears once the cell has run with “Path points” above
        0, under More settings.
      </p>
    )
  return (
    <div className="coefficient-list" role="region" tabIndex={0} aria-label="Coefficients">
      <Sized>{(size) => <CoefficientChart size={size} coefficients={coefficients} />}</Sized>
    </div>
  )
}

export default function LinearView(props: ViewProps<LinearPicture>) {
  const { picture, setView } = props
  const { tab, output, surface, doubtLevels, lead, caption } = picture
  const latestRows = picture.errors?.latestRows
  const isLit = useMemo(
    () => latestRows && ((row: number) => row >= latestRows[0] && row < latestRows[1]),
    [latestRows],
  )
  return (
    <SurfacePanes
      of={{ ...props, picture: { ...picture, caption: `${lead} ${caption}` } }}
      isLit={isLit}
      overlay={(frame) =>
        surface && <Contours frame={frame} surface={surface} levels={doubtLevels} isDashed />
      }
    >
      <Tabs className="tabs" selectedKey={tab.value} onSelectionChange={(chosen) => setView({ tab: chosen })}>
        <div className="view-bar">
          <TabList aria-label={tab.label} className="tab-list" data-no-export>
            {tab.options.map((name) => (
              <Tab key={name} id={name} className="tab">
                {name}
              </Tab>
            ))}
          </TabList>
          {output && <ViewChoices {...props} picture={{ ...picture, choices: [output] }} />}
        </div>
        <TabPanel key={tab.value} id={tab.value} className="pane">
          <Details {...props} />
        </TabPanel>
      </Tabs>
    </SurfacePanes>
  )
}
