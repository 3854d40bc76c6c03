export * from './store/collection.js';
export * from './store/store.js';
