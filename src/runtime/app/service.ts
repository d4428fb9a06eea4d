export interface Service {
  close(): Promise<void>;
}
