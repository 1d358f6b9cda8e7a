import type { Report } from '../model.js';
import { deviceSection } from './devices.js';
import {
  licenceSection,
  networkSection,
  printerSection,
  siteSection,
  softwareSection,
  variableSection,
} from './inventory.js';
import { processSection, socketSection } from './processes.js';
import { diskSection, filesystemSection } from './storage.js';
import { memorySection, processorSection, systemSection } from './system.js';
import { renderSections } from './table.js';

/** For people. It leaves out what only a program would want; the other formats have everything. */
export function writePretty(report: Report, { isColoured = false } = {}): string {
  const sections = [
    systemSection(report),
    siteSection(report),
    processorSection(report),
    memorySection(report),
    diskSection(report),
    filesystemSection(report),
    networkSection(report),
    deviceSection(report),
    printerSection(report),
    licenceSection(report),
    variableSection('Kernel variables', report.kernel),
    variableSection('System configuration', report.sysconf),
    softwareSection(report),
    processSection(report),
    socketSection(report),
  ];
  return renderSections(sections, isColoured);
}
