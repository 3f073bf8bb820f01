<#macro box heading text="none">
  <h2>${heading}</h2>
  <p>${text}</p> <#-- want xss -->
  <#nested>
</#macro>
