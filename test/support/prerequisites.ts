import { spawnSync } from 'node:child_process';
import { chromiumOnPath } from '../../scripts/browser.js';
import { requireJava } from '../../scripts/maven-jars.js';

const isInstalled = (program, flag = '--version') => spawnSync(program, [flag]).status === 0;

function hasJava() {
  try {
    requireJava();
    return isInstalled('mvn') && isInstalled('openssl', 'version');
  } catch {
    return false;
  }
}

export const canStartBroker = hasJava();
export const hasKafka = canStartBroker || Boolean(process.env.KAFKA_BROKERS);
export const hasBrowser = chromiumOnPath() !== undefined;
export const hasSqliteShell = isInstalled('sqlite3');
