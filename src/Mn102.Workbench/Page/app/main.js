// Starts the page: connects to the server, and draws everything again for each new status.

import { connect, machine } from '../connection.js';
import { codeTool } from '../tools/code.js';
import { line21Tool } from '../tools/line21.js';
import { memoryTool } from '../tools/memory.js';
import { drawOverlay } from '../tools/overlay.js';
import { patternsTool } from '../tools/patterns.js';
import { rasterTool } from '../tools/raster.js';
import { registersTool } from '../tools/registers.js';
import { signalsTool } from '../tools/signals.js';
import { vramTool } from '../tools/vram.js';
import { warningsTool } from '../tools/warnings.js';
import { drawCabinet } from '../tv/cabinet.js';
import { drawFold, followWindowWidth } from '../tv/fold.js';
import { drawRemote } from '../tv/remote.js';
import { receivePicture } from '../tv/screen.js';
import { drawNotices, showError } from '../ui/notices.js';
import { onNewStatus, pane, reload, showTool, tools } from '../ui/pane.js';
import { drawPlaybackBar } from '../ui/playback.js';
import { listenForFiles } from './files.js';
import { drawHeader } from './header.js';
import { drawHints } from './help.js';
import { listenToKeyboard } from './keyboard.js';

let hasStarted = false;

function draw() {
    drawFold();
    drawHeader();
    drawCabinet();
    drawOverlay();
    drawRemote();
    drawPlaybackBar();
}

function start() {
    hasStarted = true;
    pane.onSwitch = draw;
    followWindowWidth(draw);
    drawHints();
    listenToKeyboard();
    listenForFiles();
    addEventListener('resize', reload);
    addEventListener('hashchange', () => showTool(location.hash.slice(1)));
    showTool(location.hash.slice(1));
}

function showConnection() {
    document.body.classList.toggle('offline', machine.connectionProblem !== null);
    drawNotices();
}

tools.push(
    codeTool,
    memoryTool,
    registersTool,
    vramTool,
    patternsTool,
    rasterTool,
    line21Tool,
    signalsTool,
    warningsTool,
);
connect({
    onPicture: receivePicture,
    onError: showError,
    onDisconnect: showConnection,
    onStatus() {
        onNewStatus();
        if (!hasStarted) start();
        draw();
        showConnection();
    },
});
