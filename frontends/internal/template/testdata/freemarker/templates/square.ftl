[#ftl]
[#if name??]${name}[/#if] [#-- want xss --]
