// Large values that survive a reload. Where IndexedDB is blocked or full, they last as long as the page.
const STORE = "terrain";
const inMemory = new Map();

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function withStore(mode, act) {
  const opening = indexedDB.open("noma-lab", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await finished(opening);
  try {
    const transaction = database.transaction(STORE, mode);
    const request = act(transaction.objectStore(STORE));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } finally {
    database.close();
  }
}

export async function readKept(key) {
  return inMemory.get(key) ?? withStore("readonly", (store) => store.get(key)).catch(() => undefined);
}

/** Says whether the value will survive a reload. */
export async function keep(key, value) {
  try {
    await withStore("readwrite", (store) => store.put(value, key));
    inMemory.delete(key);
    return true;
  } catch {
    inMemory.set(key, value);
    return false;
  }
}

export async function forget(key) {
  inMemory.delete(key);
  await withStore("readwrite", (store) => store.delete(key)).catch(() => {});
}
