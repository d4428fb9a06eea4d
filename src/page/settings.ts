// Settings that this browser stores. The page still works if local storage is disabled.
const memory = new Map<string, string>();

export function loadSetting(key: string): string | null {
  try {
    return memory.get(key) ?? localStorage.getItem(`cutpress.v1.${key}`);
  } catch {
    return null;
  }
}

export function saveSetting(key: string, value: string): void {
  memory.set(key, value);
  try {
    localStorage.setItem(`cutpress.v1.${key}`, value);
  } catch {
    // Without local storage, the setting lasts until the page closes.
  }
}
