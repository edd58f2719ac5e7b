import type { CommandGroup } from '../command.js';

export const filesCommands: CommandGroup = {
  title: 'Files',
  commands: {
    Use: async () => (await import('./use.js')).use,
    SAve: async () => (await import('./save.js')).save,
    saveold: async () => (await import('./save.js')).saveold,
    sysuse: async () => (await import('./sysuse.js')).sysuse,
    'sysuse dir': async () => (await import('./sysuse.js')).sysuseDir,
    webuse: async () => (await import('./webuse.js')).webuse,
    'webuse set': async () => (await import('./webuse.js')).webuseSet,
    'webuse query': async () => (await import('./webuse.js')).webuseQuery,
    clear: async () => (await import('./clear.js')).clear,
    cd: async () => (await import('./folders.js')).cd,
    pwd: async () => (await import('./folders.js')).pwd,
    dir: async () => (await import('./folders.js')).dir,
    mkdir: async () => (await import('./folders.js')).mkdir,
    erase: async () => (await import('./folders.js')).erase,
  },
  aliases: { chdir: 'cd', ls: 'dir', rm: 'erase' },
};
