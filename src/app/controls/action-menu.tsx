import type { ReactNode } from 'react'
import { Button, Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components'

export interface Action {
  readonly label: string
  readonly run: () => void
  readonly isDisabled?: boolean
}

interface ActionMenuProps {
  readonly label: string
  readonly className?: string
  readonly actions: readonly Action[]
  readonly children: ReactNode
}

export function ActionMenu({ label, className = 'button', actions, children }: ActionMenuProps) {
  return (
    <MenuTrigger>
      <Button aria-label={label} className={className}>
        {children}
      </Button>
      <Popover className="popover" placement="bottom end">
        <Menu className="menu">
          {actions.map((action) => (
            <MenuItem
              key={action.label}
              className="menu-item"
              isDisabled={action.isDisabled}
              onAction={action.run}
            >
              {action.label}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  )
}
