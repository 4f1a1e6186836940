import type { ReactNode } from 'react'
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components'
import type { PictureBase } from '../../notebook/pictures/shapes.ts'
import { ViewChoices } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

interface TabbedViewProps {
  readonly of: ViewProps<PictureBase & { readonly tabs: readonly string[] }>
  readonly label: string
  readonly children: ReactNode
}

/** The open tab is kept in the cell's view. */
export function TabbedView({ of, label, children }: TabbedViewProps) {
  const { picture, view, setView } = of
  // The panel follows a moment later, when the worker has made it.
  const tab = picture.tabs.find((name) => name === view?.tab) ?? picture.tabs[0]
  return (
    <Tabs className="tabs" selectedKey={tab} onSelectionChange={(chosen) => setView({ tab: chosen })}>
      <div className="view-bar">
        <TabList aria-label={label} className="tab-list" data-no-export>
          {picture.tabs.map((name) => (
            <Tab key={name} id={name} className="tab">
              {name}
            </Tab>
          ))}
        </TabList>
        <ViewChoices {...of} />
      </div>
      <TabPanel key={tab} id={tab}>
        {children}
      </TabPanel>
    </Tabs>
  )
}
