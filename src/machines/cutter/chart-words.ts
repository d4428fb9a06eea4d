// What the drawing of the cutter's statechart says.
import type { ChartWords } from '../../model/chart.js';
import { text } from '../../model/text.js';
import { STEPS } from './tracker.js';

export const words: ChartWords = {
  states: {
    cycle: { title: text('cycle', 'ciclo') },
    'cycle.idle': { title: STEPS.idle },
    'cycle.idle.blocked': { title: text('not ready', 'no preparada') },
    'cycle.idle.readyToCut': { title: text('ready to cut', 'lista para cortar') },
    'cycle.idle.readyToCentre': {
      title: text('ready to centre', 'lista para centrar'),
      needs: ['Centring'],
    },
    'cycle.centring': { title: STEPS.centring, needs: ['Centring'] },
    'cycle.running': { title: text('running', 'en marcha') },
    'cycle.running.descend': { title: STEPS.descend },
    'cycle.running.touch': { title: STEPS.touch },
    'cycle.running.grip': { title: STEPS.grip },
    'cycle.running.lift': { title: STEPS.lift },
    'cycle.running.clamp': { title: STEPS.clamp },
    'cycle.running.cut': { title: STEPS.cut },
    'cycle.running.lower': { title: STEPS.lower },
    'cycle.running.eject': { title: STEPS.eject },

    pace: { title: text('pace', 'avance'), needs: ['SelManual'] },
    'pace.continuous': { title: text('continuous', 'continuo') },
    'pace.startHeld': { title: text('step taken', 'paso dado') },
    'pace.startReleased': { title: text('ready to step', 'lista para un paso') },

    shredder: { title: text('shredder', 'trituradora'), needs: ['Shredder'] },
    'shredder.withLamp': { title: text('follows the run', 'sigue a la marcha') },
    'shredder.runningOn': { title: text('running on', 'en retardo') },
  },

  guards: {
    stopped: {
      yes: text('stop, guard or fault', 'parada, resguardo o fallo'),
      no: text('nothing stops it', 'nada la detiene'),
    },
    centred: {
      yes: text('carriages centred', 'carros centrados'),
      no: text('carriages not centred', 'carros sin centrar'),
    },
    mayCut: {
      yes: text('all is set to cut', 'todo listo para cortar'),
      no: text('not all is set to cut', 'falta algo para cortar'),
    },
    mayCentre: {
      yes: text('centring is due and allowed', 'debe y puede centrar'),
      no: text('centring is not due or not allowed', 'no debe o no puede centrar'),
    },
    Start: {
      yes: text('Start pressed', 'Marcha pulsado'),
      no: text('Start released', 'Marcha suelto'),
    },
    SelManual: {
      yes: text('selector in Manual', 'selector en Manual'),
      no: text('selector in Auto', 'selector en Auto'),
    },
    S2: {
      yes: text('head on the sheet (S2)', 'cabezal sobre la lámina (S2)'),
      no: text('head free (S2)', 'cabezal libre (S2)'),
    },
    S3: {
      yes: text('head up (S3)', 'cabezal arriba (S3)'),
      no: text('head not up (S3)', 'cabezal sin subir (S3)'),
    },
    S4: {
      yes: text('arm out (S4)', 'brazo afuera (S4)'),
      no: text('arm not out (S4)', 'brazo sin salir (S4)'),
    },
    S5: {
      yes: text('arm home (S5)', 'brazo en reposo (S5)'),
      no: text('arm not home (S5)', 'brazo fuera de reposo (S5)'),
    },
    T37: {
      yes: text('cups settled (T37)', 'ventosas apoyadas (T37)'),
      no: text('cups settling (T37)', 'ventosas apoyándose (T37)'),
    },
    T33: {
      yes: text('vacuum built (T33)', 'vacío formado (T33)'),
      no: text('vacuum building (T33)', 'vacío formándose (T33)'),
    },
    'T38..T41': {
      yes: text('cutting time over', 'tiempo de corte cumplido'),
      no: text('cutting time not over', 'tiempo de corte sin cumplir'),
    },
    T42: {
      yes: text('disc out (T42)', 'disco fuera (T42)'),
      no: text('disc sliding out (T42)', 'disco saliendo (T42)'),
    },
    T43: {
      yes: text('run-on over (T43)', 'retardo cumplido (T43)'),
      no: text('run-on not over (T43)', 'retardo sin cumplir (T43)'),
    },
    anotherSheet: {
      yes: text('another sheet to cut', 'otra lámina por cortar'),
      no: text('no more to cut', 'nada más que cortar'),
    },
    go: {
      yes: text('may go on', 'puede avanzar'),
      no: text('may not go on', 'no puede avanzar'),
      option: { signal: 'SelManual', without: true },
    },
    runEnded: {
      yes: text('the last disc is out', 'salió el último disco'),
      no: text('the last disc is not out', 'no salió el último disco'),
    },
  },
};
