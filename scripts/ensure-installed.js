// Installs the dependencies, unless they are newer than the lock file. npm writes its own record of them last.
import { changedAt, npm } from './commands.js'

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  npm(['ci', '--include=dev', '--no-audit', '--no-fund'])
}
