import { machine } from '../connection.js';
import { foldButton } from '../tv/fold.js';
import { iconButton } from '../ui/controls.js';
import { byId, h, render } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { pane, showTool, tools } from '../ui/pane.js';
import { chooseFiles, save } from './files.js';
import { showHelp } from './help.js';

export function drawHeader() {
    const { setup, status } = machine;
    document.title = `${setup.firmware} – mn102`;
    const tab = (/** @type {{id: string, title: string, needsPeripherals?: boolean}} */ { id, title, needsPeripherals }) => h('button', {
        'aria-current': id === (pane.tool?.id ?? 'tv') ? 'page' : null,
        disabled: needsPeripherals && !setup.hasPeripherals,
        onclick: () => showTool(id),
    }, title, id === 'warnings' && status.warnings > 0 && h('span.count', null, status.warnings));
    render(byId('header'),
        h('h1', null, h('img', { src: 'favicon.svg', alt: '' }), 'mn102'),
        h('span.firmware', { title: `${setup.firmware} on the ${setup.chip}` }, setup.firmware),
        setup.watches && h('span.watching', {
            class: setup.buildError && 'failed',
            role: 'img',
            'aria-label': 'Watching for changes',
            title: setup.buildError ?? 'It is built again whenever you save',
        }, icon('eye')),
        h('nav', { 'aria-label': 'Views' }, [{ id: 'tv', title: 'TV' }, ...tools].map(tab)),
        foldButton(),
        h('button', { title: 'Open firmware, source, captions, a picture or a snapshot', onclick: chooseFiles }, icon('open'), 'Open'),
        iconButton('camera', 'Save a screenshot', () => save('screenshot.png')),
        iconButton('save', 'Save a snapshot', () => save('snapshot.state')),
        iconButton('keyboard', 'Keyboard', showHelp, { keys: '?' }));
}
