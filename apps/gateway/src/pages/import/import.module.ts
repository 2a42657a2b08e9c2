import { Module } from '@nestjs/common';
import { Actions, Exporter, Importer, Publisher } from '#libs/projects';
import { Store } from '#libs/store';
import { requestMeasurement } from '#libs/submissions';
import { ExportController } from './export.controller.js';
import { ImportController } from './import.controller.js';

@Module({
  controllers: [ImportController, ExportController],
  providers: [
    {
      provide: Importer,
      useFactory: (store: Store, publisher: Publisher) =>
        new Importer(store, publisher, requestMeasurement),
      inject: [Store, Publisher],
    },
    {
      provide: Exporter,
      useFactory: (store: Store, actions: Actions) => new Exporter(store, actions),
      inject: [Store, Actions],
    },
  ],
})
export class ImportModule {}
