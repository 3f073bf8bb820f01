import { Controller, Get, Inject, Module, Query } from '@nestjs/common';
import { I, J, K, Unused } from './runners';

abstract class Port { abstract run(line: string): void; }

@Controller()
class Jobs {
  constructor(@Inject('I') private i, @Inject('ALIAS') private j, private k: Port) {}
  @Get() start(@Query('line') line: string) {
    this.i.run(line);
    this.j.run(line);
    this.k.run(line);
  }
}

@Module({
  controllers: [Jobs],
  providers: [
    { provide: 'I', useClass: I },
    { provide: 'J', useFactory: async () => new J() },
    { provide: 'ALIAS', useExisting: 'J' },
    { provide: Port, useClass: K },
    { provide: 'UNUSED', useClass: Unused },
  ],
})
export class Root {}
