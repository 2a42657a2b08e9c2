import { Module } from '@nestjs/common';
import { RejudgeController } from './rejudge.controller.js';

@Module({ controllers: [RejudgeController] })
export class RejudgeModule {}
