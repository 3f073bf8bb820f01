<p title="${q}">${q}</p>
<p>${q?no_esc}</p> <#-- want xss -->
<p>${q?noEsc}</p> <#-- want xss -->
<p class=${q}></p> <#-- want xss -->
<#noautoesc>${q}</#noautoesc> <#-- want xss -->
<#assign bold><b>${q}</b></#assign>
${bold}
<#assign raw = q?no_esc>
${raw} <#-- want xss -->
