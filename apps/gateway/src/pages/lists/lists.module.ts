import { Module } from '@nestjs/common';
import { Locks } from '#libs/jobs';
import { Favorites, Lists, PublishedLists } from '#libs/projects';
import { Store } from '#libs/store';
import { FavoritesController } from './favorites.controller.js';
import { ListController } from './list.controller.js';
import { ListsController } from './lists.controller.js';

@Module({
  controllers: [ListsController, ListController, FavoritesController],
  providers: [Lists, Favorites, PublishedLists].map((Service) => ({
    provide: Service,
    useFactory: (store: Store, locks: Locks) => new Service(store, locks),
    inject: [Store, Locks],
  })),
  exports: [Lists],
})
export class ListsModule {}
